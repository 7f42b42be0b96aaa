"""Notes on how a file was read."""

from runsize.facts.fact import Kind

LINES_NAMED = Kind("lines", "line {lines:short_listing(10)}", "lines {lines:short_listing(10)}")
COLUMNS_NAMED = Kind(
    "columns", "column {columns:short_listing(10)}", "columns {columns:short_listing(10)}"
)
ROWS_PICKED = Kind(
    "rows-picked", "Only the rows with {values:alternatives} in the column {column} were used."
)
COLUMN_NUMBER = Kind("column-number", "no. {number}")
NAMED_AFTER_FILE = Kind("guessed-name", "The stock has no name, so it takes that of its file.")
NAMED_AFTER_SHEET = Kind(
    "guessed-name.sheet", "The stock has no name, so it takes that of its sheet."
)
IGNORED_SHEETS = Kind(
    "ignored-sheets",
    "The numbers on {sheets:short_listing(10)} were not used: no table of returns was found there.",
)
UNREAD_STOCKS = Kind(
    "unread-stocks",
    "The file's data for {stocks:short_listing(10)} has problems, so models that fit stocks "
    "together go without it.",
)
GUESSED_YEAR = Kind(
    "guessed-year",
    "The file gives no forecast year, so it is {year}, the year after the last count.",
)
GUESSED_ENCODING = Kind(
    "guessed-encoding",
    "The file does not state its encoding and was read as {encoding}, which gives {word}. If that "
    "is misspelled, name the encoding with --encoding.",
)
GUESSED_DECIMAL = Kind(
    "guessed-decimal",
    "Counts such as {count} were read as having three decimals. If the mark separates thousands, "
    'use --decimal "{mark}".',
)
GUESSED_BROOD_YEARS = Kind(
    "guessed-year-kind.brood",
    "The column {heading} was read as brood years, because the last rows lack their older ages. "
    "If it holds return years, head it Return Year.",
)
GUESSED_RETURN_YEARS = Kind(
    "guessed-year-kind.return",
    "The column {heading} was read as return years. If it holds brood years, head it Brood Year; "
    "if not, heading it Return Year removes this note.",
)
GILBERT_RICH = Kind(
    "gilbert-rich", "Gilbert-Rich ages are shown as European: {pairs:short_listing(10)}."
)
AGES_SHOWN_AS = Kind("ages-shown-as", "{ages:listing} as {age}")
AGES_WERE_POOLED = Kind(
    "pooled-ages", "European ages were pooled by total age: {pools:semicolons}."
)
POOLED_COVARIATES = Kind(
    "pooled-ages.covariates", "Each takes the covariates and predictors of its most numerous part."
)
IGNORED_COLUMNS = Kind(
    "ignored-columns",
    "The column {columns:short_listing(10)} was not used.",
    "The columns {columns:short_listing(10)} were not used.",
)
PREFIX_NEEDED = Kind(
    "ignored-columns.advice",
    "A covariate's heading must begin with Cov_, and a predictor's with Pred_.",
)
READ_AS_STOCK = Kind("read-as.stock", "The column {column} was read as the names of stocks.")
READ_AS_RETURN_YEAR = Kind("read-as.return-year", "The column {column} was read as return years.")
READ_AS_BROOD_YEAR = Kind("read-as.brood-year", "The column {column} was read as brood years.")
READ_AS_AGE = Kind("read-as.age", "The column {column} was read as ages.")
READ_AS_COUNT = Kind("read-as.count", "The column {column} was read as the counts.")
READ_AS_SPAWNERS = Kind("read-as.spawners", "The column {column} was read as spawners.")
READ_AS_SMOLTS = Kind("read-as.smolts", "The column {column} was read as smolts.")
READ_AS_AGES = Kind(
    "read-as.ages",
    "The columns {columns:short_listing(10)} were read as the ages {ages:short_listing(10)}.",
)
SUM_OF_BLOCKS = Kind(
    "sum-of-blocks",
    "The same ages head several columns. The columns {columns:short_listing(10)} were used, "
    "because they are the sums of the others.",
)
SHARES_MULTIPLIED = Kind(
    "shares-multiplied",
    "The ages are given as shares, which were multiplied by the column {column}.",
)
REPEATED_TOTAL = Kind(
    "repeated-total",
    "The column {column} repeats a total on each age's row, so it was not taken as the counts.",
)
REPEATED_TOTAL_USED = Kind(
    "repeated-total-used",
    "The column {column} was used as each age's count, as asked, but it has the same number for "
    "every age. If it is a total, the forecast is several times too high.",
)
MEASURE_ONLY_NAMES = Kind(
    "measure-only-names",
    "The counts by age were forecast, and not the column {column}, which is not their sum. The "
    "measure only gives them its name.",
)
SPAWNERS_LAGGED = Kind(
    "spawners-lagged",
    "Each year's number in the column {column} was taken as the spawners of that year's brood.",
)
SPAWNERS_NOT_LAGGED = Kind(
    "spawners-not-lagged",
    "The stock has no ages, so the column {column} was taken as the parents of the run on the "
    "same row. If it holds that year's own spawners, they are not known before the run: join "
    "them with a lag instead.",
)
ALL_OF_ONE_AGE = Kind(
    "all-of-one-age",
    "The file gives no ages, and pink salmon all return at age {age}, so that age was used.",
)
STOCKS_UNDER_TITLES = Kind(
    "stocks-under-titles", "Each block of rows was read as a stock, named by the title above it."
)
TITLE_AMONG_ROWS = Kind(
    "title-among-rows",
    "The rows above and below {titles:short_listing} ({lines}) were read as one stock. If they "
    "are different stocks, name them in a column headed Stock.",
)
ODD_STOCK_NAME = Kind("odd-stock-name", "{name} was read as the name of a stock ({lines}).")
STOCK_NOT_NAMED = Kind(
    "stock-not-named",
    "Rows with {name} for their stock ({lines}) were read as part of the stock above them. If "
    "they are not, name their stock.",
)
STRAY_CELLS = Kind(
    "stray-cells",
    "From {year} on, the file has only {cells:short_listing}. That was left out, and the "
    "forecast is for {year}.",
)
CELL_OF_AGE = Kind("stray-cells.cell", "the {count:amount} for age {age} on {lines}")
FISH_WITHOUT_AGE = Kind(
    "fish-without-age",
    "The fish in the column {column} are left out, because its heading is not that of an age. To "
    "count them, head it like Age 3.",
)
IGNORED_ROWS = Kind(
    "ignored-rows", "The numbers on {lines} look like a summary, and were not used."
)
SCALED_COUNTS = Kind(
    "scaled-counts",
    "The file says {text}. Counts are used as they are typed, so the forecast is in the same "
    "units, and a goal must be too.",
)
LOST_THOUSANDS = Kind(
    "lost-thousands",
    "No count reaches 1,000, and some have three decimals, such as {count:fixed(3)}. If that "
    "should be {meant:fixed(0)}, Excel took the mark between the thousands for a decimal mark, "
    "and such counts must be typed again.",
)
STRAY_YEAR = Kind(
    "stray-year",
    "The return years jump from {earlier} to {later}, which makes the forecast year {year}. Check "
    "the last year in the file. If it is right, give the forecast year in the file too.",
)
ZERO_YEARS = Kind(
    "zero-years",
    "Every main age is 0 in {years:year_spans}, between ordinary runs, which looks like a missing "
    "year. The zeros were used as counts. If no count was made, leave the cells empty.",
)
LIKELY_CODE = Kind(
    "likely-code",
    "The covariate {name} has the value {value:figures}, far from all its others, which was used "
    "as it stands. If it means unknown, leave the cell empty.",
)
TOTAL_DISAGREES = Kind(
    "total-disagrees",
    "The file's total differs from the sum of its ages in {cases:short_listing}. The counts by "
    "age were used.",
)
TOTAL_OF_YEAR = Kind("total-disagrees.year", "{year} (total {total:amount}, ages {ages:amount})")
TOTAL_OF_BROOD = Kind(
    "total-disagrees.brood", "brood year {year} (total {total:amount}, ages {ages:amount})"
)
TOTAL_WITHOUT_AGES = Kind(
    "total-without-ages",
    "The file has a total but no counts by age for {years:year_spans}. A total alone is not used.",
)
CONFLICTING_COVARIATES = Kind(
    "conflicting-covariates",
    "Rows of the same year and age give different values of a covariate or predictor, which is "
    "therefore left unknown for {places:short_listing}.",
)
SUMMED_DUPLICATES = Kind(
    "summed-duplicates",
    "Rows of the same year and age were added up: {rows:number} rows became {n:number} count, for "
    "{ages:ages_named}.",
    "Rows of the same year and age were added up: {rows:number} rows became {n:number} counts, "
    "for {ages:ages_named}.",
)
SUMMED_TOTAL = Kind(
    "summed-total",
    "One of the rows that were added is usually the sum of the others, so its fish were probably "
    "counted twice. If it is a total, delete it from the file.",
)
PARTIAL_SUM = Kind(
    "partial-sum",
    "The sum may be too low for {places:short_listing}, where one of the rows that were added has "
    "no count.",
)
REPEATED_ROWS = Kind(
    "repeated-rows",
    "The same count is given more than once for {places:short_listing} ({lines}), and was used "
    "once. To add such rows up, use --sum-duplicates.",
)
DASH_AS_MISSING = Kind(
    "dash-as-missing",
    "A dash in place of a count was read as unknown ({lines}). Type 0 where it means that no fish "
    "returned.",
)
CODE_AS_MISSING = Kind("code-as-missing", "Codes such as -999 were read as unknown ({lines}).")
PADDED_ZEROS = Kind(
    "padded-zeros",
    "The zeros for the return years {years:year_spans} were read as unknown, because those years "
    "fall before the first fish were counted or after the last.",
)
PADDED_PARENTS = Kind(
    "padded-zeros.parents",
    "Zeros outside the recorded brood years were read as unknown: {places:short_listing(10)}.",
)
NAME_FOR_YEARS = Kind("name-for-years", "{name} for {years:year_spans}")
FINAL_ZEROS_UNKNOWN = Kind(
    "final-zeros.unknown",
    "Every count for {years:year_spans} is 0, which was read as fish yet to return. If no fish "
    "returned, use --year {year}.",
)
FINAL_ZEROS_KEPT = Kind(
    "final-zeros.kept",
    "Every count for {years:year_spans} is 0, which was read as no fish. If the fish have yet to "
    "return, use --year {year}.",
)
