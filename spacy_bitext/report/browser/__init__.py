"""`report.html`: one page in which a translator can browse all that was mined."""
