"""Streets from OpenStreetMap: reading them, and driving and walking on them."""
