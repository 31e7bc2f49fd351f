"""Loss-adjusted survival (Sriamporn and others 2004). A *cell* is one combination of the factors."""
