// Reads one file and does nothing else, for reading.py to time.
#include <cstdio>

#include "flowtime/read.hpp"

int main(int count, char** arguments) {
  if (count != 2) {
    std::fputs("usage: reading_once FILE; reading.py runs this\n", stderr);
    return 2;
  }
  return flowtime::read(arguments[1]).size() > 0 ? 0 : 1;
}
