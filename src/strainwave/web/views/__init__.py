"""Answers as blocks of finished text for the page, which only lays them out (static/blocks.js)."""
