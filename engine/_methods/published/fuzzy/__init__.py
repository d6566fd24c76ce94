"""`fuzzy-loading`: a machining cell loaded shift by shift, mending Vidyarthi and Tiwari (2001)."""
