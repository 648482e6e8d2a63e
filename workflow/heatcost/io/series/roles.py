"""The roles that the columns of a time series can have."""

TIME, DATE, PRICE = "time", "date", "price"
# The columns of a long table that hold each row's sensor and its value.
SENSOR, VALUE = "sensor", "value"
GRID = ("grid_import", "grid_export")
HEAT_PUMP = ("heat_pump_heat", "heat_pump_electricity")
FLOWS = (
    *("pv", "load", *GRID, "battery"),
    *("heating_electricity", "cooling_electricity", "space_heating", "dhw", "cooling"),
    *HEAT_PUMP,
)
ROLES = (TIME, DATE, *FLOWS, PRICE, SENSOR, VALUE)
# The one flow that runs both ways.
BATTERY = "battery"
