# Registers a study, reports made-up counts, and reads the signals. Run it as: Rscript client.R
library(httr)
library(jsonlite)

server <- sub("/+$", "", Sys.getenv("SEQUENTIAL_SERVER"))
if (server == "") server <- "http://127.0.0.1:5280"
key <- Sys.getenv("SEQUENTIAL_API_KEY")

# Sends a request, and sends it again while the server is busy or away.
call_api <- function(method, path, body = NULL) {
  answer <- RETRY(
    method, paste0(server, "/api/v1/", path),
    if (key != "") add_headers(Authorization = paste("Bearer", key)),
    content_type_json(), timeout(60),
    # Without digits = NA, jsonlite rounds expected counts to four decimals.
    body = if (!is.null(body)) toJSON(body, auto_unbox = TRUE, digits = NA),
    times = 6, pause_min = 2, terminate_on = setdiff(400:599, c(429, 503))
  )
  text <- content(answer, "text", encoding = "UTF-8")
  if (http_error(answer)) stop(method, " ", path, " failed: ", status_code(answer), ": ", text, call. = FALSE)
  fromJSON(text)
}

study <- paste0("studies/", URLencode("example/r", reserved = TRUE, repeated = TRUE))
registration <- list(title = "An example with made-up counts", design = list(limit = 20, minEvents = 4))
registered <- call_api("PUT", study, registration)

# The id makes a retry safe: the server applies a submission once, however often it arrives.
reports <- data.frame(period = c("2024-W06", "2024-W07"), observed = c(2, 7), expected = c(1.23456, 1.25))
receipt <- call_api("POST", paste0(study, "/reports"), list(id = "weeks-06-07", reports = reports))
writeLines(paste("Receipt:", toJSON(receipt, auto_unbox = TRUE)))

# Keep `after` between runs, and each run reads only the new signals.
after <- ""
repeat {
  page <- call_api("GET", paste0("signals?after=", URLencode(after, reserved = TRUE)))
  if (length(page$items) == 0) break
  writeLines(with(page$items, sprintf("Signal: %s in %s. %s", study, period, notice)))
  after <- page[["next"]]
}
