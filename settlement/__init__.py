"""From stored facts to charges, documents and the ledger."""
