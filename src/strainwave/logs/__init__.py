"""Recordings and tables of phases as duties."""
