/* Live operation: the board's own timer paces the firmware, and its own inputs fill the frames. */
#pragma once
#include <stdbool.h>

/* Powers the firmware on anew with what is stored, as soon as the balise reader is heard. May erase flash. */
void live_restart(void);

/* Runs a cycle if one is due. */
void live_poll(void);

bool live_is_powered(void);
