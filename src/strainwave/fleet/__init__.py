"""How much of a gear's life recordings have used, machine by machine."""
