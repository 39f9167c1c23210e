"""What the dashboard's pages share: state, background jobs, the map, charts and panels."""
