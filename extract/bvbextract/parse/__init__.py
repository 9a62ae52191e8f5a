"""Pages of words -> a sheet: outline, then claims from rows, columns and prose, then one reconciled answer."""
