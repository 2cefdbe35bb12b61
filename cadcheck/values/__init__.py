"""The figures of a result: typed blocks, and the JSON, schema and claimable quantities derived from them."""
