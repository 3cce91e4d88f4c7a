#pragma once
#include <cstdio>
#include <cstdlib>
#define TUNE(name, usual) (std::getenv(#name) ? std::atof(std::getenv(#name)) : (usual))
#define TRACE(...) (std::getenv("TRACE") ? std::fprintf(stderr, __VA_ARGS__) : 0)
