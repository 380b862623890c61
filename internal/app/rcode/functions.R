read_cells <- function(lines, separator, header) {
  rows <- seq_along(lines) > header
  if (separator != "") lines[rows] <- trimws(lines[rows], "right", paste0("\\", separator))
  read.table(text = lines, sep = separator, header = header, quote = "\"", comment.char = "", fill = TRUE,
             colClasses = "character", na.strings = character(), check.names = FALSE)
}

distinct_names <- function(given) {
  given[given == ""] <- paste0("V", which(given == ""))
  count <- ave(seq_along(given), given, FUN = seq_along)
  ifelse(count > 1, paste0(given, "_", count), given)
}

column <- function(name) {
  x <- cells[[c(which(names(cells) == name), which(tolower(names(cells)) == tolower(name)))[1]]]
  if (is.null(x)) stop("the file has no column ", name)
  if (is.character(x)) x <- trimws(x, whitespace = "[\\h\\v]")
  replace(x, as.character(x) %in% missing_marks, NA)
}

as_number <- function(x, decimal) {
  if (!is.character(x)) return(as.numeric(x))
  negative <- grepl("^[^0-9]*[-(\u2212\u2013]|[0-9][^0-9eE]*[-\u2212\u2013]$", x)
  x <- gsub("[\\h'\u2019]", "", sub("^([^0-9.,]|[.] )*([0-9.,](.*[0-9])?).*", "\\2", chartr("\u2212", "-", x)), perl = TRUE)
  # A column whose cells show their decimal mark keeps it, unless some can be read two ways.
  open <- grepl("^[1-9][0-9]{0,2}[.,][0-9]{3}$", x)
  shows <- function(mark, other) any(!open & grepl(sprintf("^[^%1$s]*[%1$s][^.,]*$|[%2$s].*[%2$s]", mark, other), x))
  if (is.na(decimal) || !any(open)) decimal <- if (shows(",", ".")) "," else "."
  x <- if (decimal == ",") chartr(",", ".", gsub(".", "", x, fixed = TRUE)) else gsub(",", "", x)
  ifelse(negative, -1, 1) * suppressWarnings(as.numeric(x))
}

as_text <- function(x) {
  x <- as.character(x)
  if (all(tolower(x) %in% c("yes", "no", NA))) x <- tolower(x)
  values <- unique(x[!is.na(x)])
  factor(x, values[order(tolower(values), values, decreasing = c(FALSE, TRUE), method = "radix")])
}

as_labelled <- function(x) structure(as_text(haven::as_factor(x)), codes = if (haven::is.labelled(x)) as.numeric(x))

as_arm <- function(x) if (setequal(na.omit(attr(x, "codes")), 0:1)) attr(x, "codes") else x

as_truth <- function(x) {
  ifelse(is.na(x), NA, tolower(x) %in% c("true", "t", "yes", "y", "1", "wahr", "vrai", "verdadero"))
}

as_date <- function(x, order) {
  if (!is.character(x) && !is.numeric(x)) return(as.Date(x))
  if (all(grepl("^[0-9]{8}$", na.omit(x)))) return(as.Date(as.character(x), "%Y%m%d"))
  if (all(grepl("^[0-9]+([.,][0-9]+)?$", na.omit(x)))) return(as.Date(as.numeric(chartr(",", ".", x)), origin = "1899-12-30"))
  x <- gsub("[/.]", "-", x)
  if (is.na(order)) order <- if (any(grepl("^[0-9]{1,2}-(1[3-9]|[23][0-9])-", x))) "%m-%d" else "%d-%m"
  year <- ifelse(grepl("^[0-9]+-[0-9]+-[0-9]{4}", x), "-%Y", "-%y")
  as.Date(x, ifelse(grepl("^[0-9]{4}-", x), "%Y-%m-%d", paste0(order, year)))
}

spelled_number <- function(x) {
  if (!is.null(attr(x, "codes")) && !all(tolower(levels(x)) %in% c("yes", "no", "true", "false"))) return(attr(x, "codes"))
  x <- tolower(x)
  number <- ifelse(grepl("^[0-9]{4}-", x), as.Date(x, "%Y-%m-%d"), suppressWarnings(as.numeric(x)))
  ifelse(x %in% c("yes", "no", "true", "false"), x %in% c("yes", "true"), number)
}

compared_number <- function(x) if (is.null(attr(x, "codes"))) spelled_number(x) else attr(x, "codes")

level_of <- function(x, typed) {
  values <- unique(as.character(x))
  sapply(typed, function(one) c(values[values %in% one], values[tolower(values) %in% tolower(one)], one)[1], USE.NAMES = FALSE)
}

is_in <- function(x, set) {
  if (!is.character(set) && !is.null(attr(x, "codes"))) x <- attr(x, "codes")
  if (is.factor(x)) set <- level_of(x, set) else if (is.character(set)) set <- spelled_number(set)
  ifelse(is.na(x) & !anyNA(set), NA, (if (is.factor(x)) x else as.numeric(x)) %in% set)
}

coefficient_table <- function(b, covariance, df, level) {
  b <- b[!is.na(b)]
  se <- sqrt(diag(covariance))
  margin <- qt((1 + level) / 2, df) * se
  data.frame(estimate = b, se, t = b / se, p = 2 * pt(-abs(b / se), df), lower = b - margin, upper = b + margin)
}

joint_test <- function(f, q, df) {
  data.frame(statistic = if (is.finite(df)) f else q * f, df = q, df2 = df, p = pf(f, q, df, lower.tail = FALSE))
}

wald_test <- function(b, covariance, df) joint_test(drop(b %*% solve(covariance, b)) / length(b), length(b), df)

f_test <- function(restricted, full, df) {
  q <- df.residual(restricted) - df.residual(full)
  joint_test((deviance(restricted) / deviance(full) - 1) * df.residual(full) / q, q, df)
}

delta_method <- function(f, b, covariance) {
  b <- b[!is.na(b)]
  step <- diag(1e-4 * sqrt(diag(covariance)), length(b))
  slopes <- matrix(sapply(seq_along(b), function(j) (f(b + step[j, ]) - f(b - step[j, ])) / (2 * step[j, j])), ncol = length(b))
  list(value = f(b), covariance = slopes %*% covariance %*% t(slopes))
}

cluster_jackknife <- function(refit, cluster) {
  b <- na.omit(refit(data$.used))
  changes <- rbind(sapply(unique(cluster[data$.used]), function(g) refit(data$.used & !cluster %in% g)[names(b)] - b))
  (ncol(changes) - 1) / ncol(changes) * tcrossprod(changes)
}

with_base <- function(x, ref) {
  x <- as.factor(x)
  relevel(x, if (is.numeric(ref) && ref %in% seq_len(nlevels(x))) ref else level_of(x, ref))
}

full_poly <- function(x, degree, raw = FALSE) {
  if (raw) outer(x, seq_len(degree), "^") else predict(poly(x[is.finite(x)], degree), x) # poly itself refuses missing values
}
