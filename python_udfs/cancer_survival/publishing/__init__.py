"""From the warehouse's result tables to a copy that is safe to hand out."""
