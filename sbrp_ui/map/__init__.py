"""The Leaflet map: a fixed background, and layers that change over it."""
