"""Tables as offices save them, and as their spreadsheets open them. Knows no callsigns."""
