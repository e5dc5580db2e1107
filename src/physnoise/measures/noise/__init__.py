"""Dynamical noise: sigma in x_n = F(past) + e_n, with e_n independent N(0, sigma^2)."""
