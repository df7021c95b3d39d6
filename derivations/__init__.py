"""The bundled papers, one folder each. A folder exposes its audit as `paper`."""
