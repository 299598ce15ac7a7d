"""The generation charge: from stored facts to the rule in `settlement.rules.generation`."""
