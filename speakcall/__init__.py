"""German BOS radio callsigns: read, speak, hear and practise them."""
