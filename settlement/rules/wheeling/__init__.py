"""The charges of a supply point: 約款19 to 21 and 41(1). `charges.price` is the way in."""
