"""Split supply, estimated readings and the tariff's other special measures."""
