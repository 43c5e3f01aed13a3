"""The local web page and its JSON routes: take a request, show a result. No engineering."""
