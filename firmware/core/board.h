// The whole firmware, as a port's main() sees it.
#pragma once

void board_start(void);

// Reads the line, and then runs one tick or sleeps until the next. Call it for ever.
void board_step(void);
