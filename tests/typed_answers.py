"""What readers type, and the start of the reply, when the answer is 12,500."""

from seirs_lib.quiz import Check

CHECK = Check("People <b>", 12_500, hints={0.025: "A <b>fraction</b>.", -3: "Sign."})
REPLIES = {
    "12500": "Right.",
    " 12,400 ": "Right.",
    "12 500": "Right.",
    "1.25E4": "Right.",
    "25000/2": "Right.",
    ".025": "Not yet. A <b>fraction</b>.",
    "−3": "Not yet. Sign.",
    "12800": "Not yet. Check",
    "0,025": "Type one number",
    "2.5%": "Type one number",
    "1/0": "Type one number",
    "1e999": "Type one number",
    "": "Type one number",
}
