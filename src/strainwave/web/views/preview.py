def preview_of(path, options):
    return None
