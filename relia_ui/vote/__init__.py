"""The class vote: a presenter's board, the phones' page, and the rooms that join them."""
