"""One district in the canonical form. Its windows, seats and ride limit all shape its plan."""

STOPS = [
    ["stop_id", "name", "lat", "lon", "students", "school_id", "max_ride_min"],
    ["007", "Café Corner", 40.125, -88.26, 12, "A", ""],
    ["7", "Mill Lane", 40.105, -88.27, 18, "A", 7.5],
    ["S3", "Oak Street", 40.098, -88.231, 9, "B", ""],
    ["S4", "Mill Lane", 40.105, -88.27, 14, "B", ""],
]
SCHOOLS = [
    ["school_id", "name", "lat", "lon", "earliest", "latest"],
    ["A", "Hillside", 40.113, -88.25, "07:10", "07:30"],
    ["B", "Lakeview High", 40.121, -88.222, "07:25", "07:45"],
]
FLEET = [
    ["vehicle_type", "count", "capacity", "fixed_cost", "cost_per_hour", "depot_id", "lat", "lon"],
    ["Bus", 2, 28, 250, 50, "Yard", 40.135, -88.245],
    ["Van", 1, 16, 250, 50, "Yard", 40.135, -88.245],
]
CLEAN = {"stops": STOPS, "schools": SCHOOLS, "fleet": FLEET}
