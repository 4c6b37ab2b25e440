"""Why a consultation stands where it does, as immutable data. The shell puts it into words."""
