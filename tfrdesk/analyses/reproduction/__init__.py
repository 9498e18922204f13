"""Non-reproductive life tables from fertility rates (Sivamurthy and Sivamurthy 2009)."""
