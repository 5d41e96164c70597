"""From lines and arcs to closed contours and the shapes that they are."""
