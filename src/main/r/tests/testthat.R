library(testthat)
library(posteriorblocks)

test_check("posteriorblocks")
