"""Finding callsigns in a transcript. Text only: nothing here loads audio or a recogniser."""
