"""The indicators of monitored sites."""
