"""What the command line does around dbt: new projects, refreshes, and their history."""
