"""The thresholds that several parts of the gauge share."""

# Faces this close, in millimetres, lie in one plane; points this close to a wall touch it.
TOUCH_MM = 5e-7
# A lean, a bow or an offset below this, in millimetres, gives no direction to measure along.
NO_OFFSET_MM = 1e-10
# The sine of the angle by which a wall may face out of the plane of measurement. The error goes with its
# square: 2e-9 mm on a radius of 3 m.
SQUARE_ON = 1e-6
# A gap or a depth of overlap within the file's accuracy is a touch. That accuracy is what the file states,
# or how loosely its edges join at the place, kept between these figures (mm). Some systems state hundredths
# of a millimetre for geometry that is exact, and that would hide a press fit.
FINEST_ACCURACY_MM = 1e-6
COARSEST_ACCURACY_MM = 3e-4
# The search for a gap passes over what cannot shorten it by more than this (mm).
GAP_TIE_MM = 1e-9
# Axes are taken as parallel, in a bound on a gap, when the sine between them is below this.
BOUND_PARALLEL = 1e-11
# Two pairs of the same solids are measured once if their relative poses agree to these decimals: of the
# rotation matrix, and of the shift in mm. A part of 10 m is then within 1e-7 mm of its twin.
POSE_SHIFT_DECIMALS = 8
# Faces belong to one feature if their sizes and places agree to this (mm), and their directions to this sine.
SAME_FEATURE_MM = 1e-5
SAME_DIRECTION = 1e-5
# Features are engaged when they share more than this length (mm).
LEAST_ENGAGEMENT_MM = 1e-3
# The outlines of flat faces are polygons within this of the edges (mm). They decide no size.
OUTLINE_MM = 0.01
# The relative error asked of a volume. The kernel's default integration is 0.1% out on some splines.
VOLUME_PRECISION = 1e-5
# A face whose normal has less than this along the motion slides, and stops nothing.
SLIDING = 1e-7
# The equations of a contact are solved when what is left of them is below this (mm, and radians).
SOLVED = 1e-9
# A contact normal may lean this far (radians) out of the range that an edge or a corner allows.
NORMAL_SLACK = 1e-6
# A start is dropped when its normals are further out than this (the sine of the angle).
START_ANGLE = 0.6
# Such a line must meet both faces this close to the contact. It allows for a taper or a tangent.
PROBE_REACH_MM = 0.5
# The kernel's booleans are unreliable at a tangent, so a pose is checked for overlap this far short of it.
BACK_OFF_MM = 1e-4
