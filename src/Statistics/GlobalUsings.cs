global using Sequential.Statistics.Models;
global using Sequential.Statistics.Monitoring;
global using Sequential.Statistics.Numerics;
global using Sequential.Statistics.Solver;
