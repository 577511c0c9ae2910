#include "board.h"
#include "port.h"

int main(void)
{
    port_start();
    board_start();
    for (;;)
        board_step();
}
