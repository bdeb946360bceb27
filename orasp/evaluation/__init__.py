"""What a plan costs: simulation, risk measures and worst cases."""
