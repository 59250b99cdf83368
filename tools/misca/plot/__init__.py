"""The pictures of misca-plot. Unlike the reader, these modules may change between releases."""
