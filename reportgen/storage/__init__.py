"""Files and folders: naming them, writing them whole, and finding saved results in them."""
