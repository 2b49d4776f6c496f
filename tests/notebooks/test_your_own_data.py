"""Chapter 8 in the browser: it runs, its slides fit, and it leaves no file behind."""

from support.slides import SCREEN, SlideShow


def test_chapter_8_as_slides(fresh_lab, open_notebook):
    def files():
        kept_by_jupyterlab = {".ipynb_checkpoints", ".slrteach"}
        return {path for path in fresh_lab.folder.rglob("*") if not kept_by_jupyterlab & set(path.parts)}

    before = files()
    notebook = open_notebook("notebooks/08_your_own_data.ipynb", server=fresh_lab, viewport=SCREEN)
    notebook.run_all()
    assert notebook.errors() == []
    slides = list(SlideShow(notebook).slides())
    assert len(slides) > 10
    assert [slide for slide in slides if slide.overflows] == []
    assert files() == before
