# A small tree with one fault for each rule.
obj-y += core/ drivers/
