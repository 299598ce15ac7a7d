"""The kinds of application in the wheeling tariff's articles 8 to 10 and 51 to 55."""
