"""What each plot and table shows, free of any toolkit: the window and the exports draw the same description."""
