"""Opens exported pages in a real browser."""

import csv
import os
import random
import subprocess

import pytest
import tiny_models
from browser import Browser

AWKWARD = [
    "</script><script>window.ran=1</script>",
    "<!-- \"q\" 'r' \\ \x01\x1b\u2028 é",
    "<img src=x onerror=ran=1>/*DATA*/",
]
HEADING = "</script>kind"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.close()


def page_of(data, *options):
    page = data.with_suffix(".html")
    subprocess.run([os.environ["DRIFTMAP"], "embed", data, "--page", page, *options], check=True)
    return page


@pytest.fixture
def table(tmp_path):
    chance = random.Random(1)
    with open(tmp_path / "table.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(["id", "a", "b", "c", HEADING, "ward"])
        for i in range(90):
            writer.writerow(
                [f"<b>{i}</b>", *(chance.gauss(9 * (i % 3), 1) for _ in "abc"), AWKWARD[i % 3], f"private{i % 2}"]
            )
    return tmp_path / "table.csv"


def test_hover_search_and_legend_show_text_as_text(browser, table):
    page = page_of(table, "--label", HEADING, "--page-columns", f"id,{HEADING},ward")
    browser.open(page)
    assert sorted(browser.evaluate("[...document.querySelectorAll('#legend span')].map(s => s.textContent)")) == sorted(
        AWKWARD
    )
    browser.mouse("mouseMoved", *browser.evaluate("[screenX(4), screenY(4)]"))
    assert browser.text("#card") == f"<b>4</b>{HEADING}: {AWKWARD[1]}ward: private0"

    before = browser.picture()
    browser.evaluate("document.getElementById('search').focus()")
    browser.call("Input.insertText", text="WINDOW.ran")
    assert browser.text("#count") == "30 of 90 points"
    assert browser.picture() != before
    browser.evaluate("byId('hits').children[1].click()")
    assert browser.evaluate("[byId('hits').children.length, map.zoom()]") == [30, pytest.approx(4)]
    assert browser.text("#card b") in browser.text("#hits")

    browser.evaluate("byId('colorBy').value = 'ward'; byId('colorBy').dispatchEvent(new Event('change'))")
    assert browser.text("#legend") == "private045private145"
    assert browser.evaluate("window.ran") is None
    assert browser.complaints() == []
    assert {sent["request"]["url"] for sent in browser.seen("Network.requestWillBeSent")} <= {page.as_uri(), "data:,"}


def test_dragging_pans_and_the_wheel_zooms(browser, table):
    browser.open(page_of(table))
    x, y = browser.evaluate("[screenX(0), screenY(0)]")
    browser.mouse("mousePressed", 300, 300, button="left")
    browser.mouse("mouseMoved", 340, 290, button="left")
    browser.mouse("mouseReleased", 340, 290, button="left")
    assert browser.evaluate("[screenX(0), screenY(0)]") == pytest.approx([x + 40, y - 10])
    browser.mouse("mouseWheel", 300, 300, deltaX=0, deltaY=-300)
    assert browser.evaluate("view.scale / view.fitted") > 1.2
    assert browser.complaints() == []


def test_a_few_strays_do_not_shrink_the_map(browser, table):
    browser.open(page_of(table))
    box = "boxWithoutStrays([new Float32Array(2000).map((_, at) => at < 2 * {} ? 900 + at : at % 37)])"
    assert browser.evaluate(box.format(3)) == {"left": 0, "top": 0, "right": 36, "bottom": 36, "strays": 3}
    assert browser.evaluate(box.format(50)) == {"left": 0, "top": 0, "right": 998, "bottom": 999, "strays": 0}
    assert browser.evaluate("byId('strays').hidden")


def test_columns_can_be_left_out(browser, table):
    page = page_of(table, "--page-columns", "a")
    assert "private" not in page.read_text()
    browser.open(page)
    assert browser.evaluate("document.querySelectorAll('.ramp').length") == 1
    assert browser.complaints() == []


def test_a_network_has_its_edges_and_clusters(browser, tmp_path):
    data = tmp_path / "stars.edges"
    data.write_text("a sun\nb sun\nc sun\nd sun\ne vega\nf vega\ng vega\nsun vega\n")
    browser.open(page_of(data))
    assert browser.evaluate("edges.length") == 16
    assert browser.text("#legend") == "1 · sun52 · vega4"
    assert browser.complaints() == []


def test_an_input_column_named_cluster_stays_apart_and_a_wrong_name_fails_early(browser, table):
    table.write_text(table.read_text().replace('"ward"', '"cluster"', 1))
    browser.open(page_of(table, "--clusters", "--page-columns", "cluster,cluster_input"))
    assert browser.text("#colorBy") == "Leiden clusterscluster_input"
    arguments = [os.environ["DRIFTMAP"], "embed", table, "--page", table.with_suffix(".html"), "--page-columns", "nope"]
    refused = subprocess.run(arguments, capture_output=True, text=True)
    assert refused.returncode == 2 and "There are id, " in refused.stderr and "Optimizing" not in refused.stderr


def test_a_page_over_time_shows_one_time_and_plays_to_the_last(browser, tmp_path):
    chance = random.Random(1)
    lines = [f"t{i},{year},{chance.gauss(9 * (i % 3), 1)},{chance.random()}" for year in (1, 2) for i in range(30)]
    (tmp_path / "years.csv").write_text("\n".join(["id,year,a,b", *lines]))
    browser.open(page_of(tmp_path / "years.csv", "--over", "year"))
    shown = "[0, 30].map((i) => Number.isFinite(screenX(i)))"
    browser.evaluate("Object.assign(byId('morph'), { value: 0 }).oninput()")
    assert browser.evaluate(shown) == [True, False] and browser.text("#from") == "1"
    browser.evaluate("byId('playTimes').click()")
    while browser.text("#playTimes") != "Play":
        pass
    assert browser.evaluate(shown) == [False, True] and browser.text("#from") == "2"
    assert not browser.complaints()


def test_a_page_shows_its_pictures_on_the_map_and_on_the_card(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    tiny_models.pictures(tmp_path / "pictures")
    browser.open(page_of(tmp_path / "pictures", "--page-columns", "label"))
    without = browser.picture()
    browser.open(page_of(tmp_path / "pictures", "--page-columns", "label,picture"))
    while browser.picture() == without:
        pass
    browser.mouse("mouseMoved", *browser.evaluate("[screenX(4), screenY(4)]"))
    assert browser.evaluate("document.querySelector('#card img').src").startswith("data:image/jpeg;base64,/9j/")
    assert not browser.complaints()
