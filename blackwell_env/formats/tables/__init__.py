"""From rows of cells to a header, a body and the role of each column: the layer under every reader of tables."""
