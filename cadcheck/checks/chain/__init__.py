"""What stacks and models share: a sum of toleranced links, with its ranges, shares and allocation."""
