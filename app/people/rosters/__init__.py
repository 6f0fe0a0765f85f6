"""Reading class lists. Nothing here touches the web or the database."""
