"""Robot models and their trajectories as samples. Knows no gear."""
