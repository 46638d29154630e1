# Writes the folder chicks: for each diet in R's ChickWeight data, exact posterior draws of a line through each chick's
# log weights, under a flat prior. Run it in this folder.
set.seed(1)
draws <- 500
for (diet in 1:4) {
  fed <- ChickWeight[ChickWeight$Diet == diet, ]
  chick <- factor(match(fed$Chick, unique(fed$Chick)))
  fit <- lm(log(fed$weight) ~ 0 + chick + chick:fed$Time)
  sigma <- sqrt(deviance(fit) / rchisq(draws, fit$df.residual))
  noise <- matrix(rnorm(draws * fit$rank), draws) %*% chol(summary(fit)$cov.unscaled)
  lines <- sweep(sigma * noise, 2, coef(fit), "+")
  colnames(lines) <- sprintf("%s[%s]", rep(c("start", "growth"), each = nlevels(chick)), levels(chick))
  dir.create(folder <- paste0("chicks/diet=", diet), recursive = TRUE)
  write.csv(signif(cbind(lines, sigma), 4), file.path(folder, "draws.csv"), row.names = FALSE)
}
