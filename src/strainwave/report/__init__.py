"""A result as text, HTML, PDF, a workbook or plots."""
