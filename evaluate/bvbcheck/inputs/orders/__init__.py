"""Each format's fields, mapped onto `Events`. No reader decides whether an order rests: `rules.orders` does."""
