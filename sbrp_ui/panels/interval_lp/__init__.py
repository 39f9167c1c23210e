"""The widgets of the page "Any linear program"."""
