// Ends an interrupted command even while JavaScript or a kernel is too busy to notice.
#pragma once

#include <chrono>
#include <string>

namespace ulmus {

// From now on, SIGINT and SIGTERM still reach the handlers that they have. If the process is there
// after `grace`, its unfinished files are removed and it exits with 128 plus the signal's number.
void exitAfterInterruption(std::chrono::milliseconds grace);

// The path is in UTF-8.
void markUnfinished(const std::string& path, bool unfinished);

} // namespace ulmus
