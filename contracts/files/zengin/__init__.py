"""The banks' fixed-width (全銀) files: `incoming` reads them, `outgoing` writes them, `names` handles their kana."""
