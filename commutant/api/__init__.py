"""The functions and classes behind the names that `commutant` exports."""
