"""A small sheet as a PDF, with room for a quirk drawn before or after it."""

import io

from reportlab.pdfgen.canvas import Canvas

from reading import TITLE

ROWS = [("Volum minim", "500"), ("Spread maxim", "2%"), ("Prezenta minima", "80%")]
WIDTH, HEIGHT = 595, 842


def draw_title(canvas):
    canvas.setFont("Helvetica", 9)
    canvas.drawString(40, 780, TITLE)
    canvas.setFont("Helvetica", 11)


def draw_table(canvas, rows=ROWS, ruled=True):
    for number, (label, value) in enumerate(rows):
        canvas.drawString(50, 730 - 30 * number, label)
        canvas.drawString(350, 730 - 30 * number, value)
    if ruled:
        canvas.grid([40, 340, 500], [750 - 30 * number for number in range(len(rows) + 1)])


def pdf(before=None, after=None, rows=ROWS, ruled=True, **options):
    file = io.BytesIO()
    canvas = Canvas(file, **{"pagesize": (WIDTH, HEIGHT)} | options)
    if before:
        before(canvas)
    draw_title(canvas)
    draw_table(canvas, rows, ruled)
    if after:
        after(canvas)
    canvas.save()
    return file.getvalue()


def picture(data, dpi=200):
    import pypdfium2

    return pypdfium2.PdfDocument(data)[0].render(scale=dpi / 72).to_pil().convert("L")
