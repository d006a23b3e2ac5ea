"""The FIT Statement of Account, by TransCo's procedure for preparing it. An "item" is an item of that procedure."""
