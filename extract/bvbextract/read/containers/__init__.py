"""E-mails and zips, opened in memory: no member is ever written to disk."""
