from runsize.reading.survey import Survey, survey

FILE = (
    "Elk River\nReturn Year;Age 3;Age 4;Cov_PDO;Crew\n"
    "2001;0;6,5;1;Émile\n2002;;8;2;\n2003;4;9;3;\nMean;2;7,8;;\n"
)


def test_it_says_how_the_file_was_read(write):
    found = survey(write(FILE.encode("cp1252")))
    (table,), (stock,) = found.tables, found.stocks
    assert (table.encoding, table.separator, table.decimal) == ("cp1252", "semicolon", ",")
    assert (table.header_line, [row.line for row in table.ignored_rows]) == (2, [1, 6])
    assert table.layout == "a row for each return year, a column for each age"
    assert [column.role for column in table.columns][-2:] == ["covariate", "ignored"]
    assert (stock.first_year, stock.last_year, stock.covariates) == (2001, 2003, ("PDO",))
    assert (stock.ages[0].gaps, stock.ages[0].zeros) == ((2002,), (2001,))
    assert Survey.model_validate_json(found.model_dump_json()) == found


def test_the_top_of_a_header_of_two_rows_is_not_called_ignored(write):
    (table,) = survey(write("Elk River\nBrood,Age,\nYear,3,4\n2001,5,6\n")).tables
    assert [row.text for row in table.ignored_rows] == ["Elk River"]


def test_it_lists_every_problem_by_line_and_still_describes_the_rest(write):
    rows = "2001,1998,3,x\n2002,1998,3,5\n2003,2000,3,-1\n2004,2001,3,7\n2004,2001,3,8\n"
    found = survey(write(f"Run_Year,Brood_Year,Age_Class,Average_Run\n{rows}"))
    assert [problem.line for problem in found.problems] == [2, 3, 4, 6]
    assert found.stocks[0].measure == "Run"


def test_a_file_that_is_no_table_is_a_problem_not_an_error(write):
    found = survey(write(b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"))
    assert (len(found.problems), found.tables, found.stocks) == (1, (), ())
