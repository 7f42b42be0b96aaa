"""The main path in the system's Firefox, which Playwright cannot drive."""

import os
import shutil

import docx
import pytest

from locations import ATNARKO
from visitor import PATIENCE

webdriver = pytest.importorskip("selenium.webdriver", reason="Selenium is not installed")
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
DRIVER = os.environ.get("GECKODRIVER") or shutil.which("geckodriver")


@pytest.mark.skipif(not (FIREFOX and DRIVER), reason="Firefox or geckodriver is not installed")
def test_from_a_file_to_a_report_and_back_after_a_reload(address, tmp_path):
    from selenium.webdriver.support.wait import WebDriverWait

    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    with webdriver.Firefox(options, webdriver.FirefoxService(DRIVER)) as firefox:
        firefox.implicitly_wait(PATIENCE)

        def find(path):
            return firefox.find_element("xpath", path)

        def goal():
            return find("//input[@id=//label[.='Goal']/@for]")

        firefox.get(address)
        find("//input[@id='file']").send_keys(str(ATNARKO))
        find("//*[@class='bars']")
        goal().send_keys("12345")
        find("//button[.='Write the report']").click()
        find("//*[@class='sheet']//img")
        find("//button[.='Word']").click()
        word = tmp_path / "atnarko-2018-executive-summary.docx"
        WebDriverWait(firefox, PATIENCE).until(lambda _: word.exists() and word.stat().st_size)
        assert "12,345" in docx.Document(word).element.xml
        firefox.refresh()
        find("//button[.='Word']")
        find("//nav//span[.='Data']").click()
        assert goal().get_property("value") == "12345"
