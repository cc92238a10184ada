/* Answers the host's requests on the link. */
#pragma once
#include <stdbool.h>

void requests_start(void);

/* Sends what it can of a reply, or else serves at most one request. False if there was nothing to do. */
bool requests_poll(void);
