# R reads this file in place of the user's Makevars when our scripts compile.

-include $(TARSTAR_USER_MAKEVARS)

# Debugging symbols double the time that Armadillo takes to compile.
CFLAGS := $(filter-out -g,$(CFLAGS))
CXXFLAGS := $(filter-out -g,$(CXXFLAGS))
CXX11FLAGS := $(filter-out -g,$(CXX11FLAGS))
CXX14FLAGS := $(filter-out -g,$(CXX14FLAGS))
CXX17FLAGS := $(filter-out -g,$(CXX17FLAGS))

ifeq ($(R_PACKAGE_NAME),tarstar)

# The sanitizers ask for line numbers, and other builds have none to drop.
TARSTAR_LINK_FLAGS =

# Warnings are wanted from our headers only.
CXX17FLAGS += -isystem "$(R_INCLUDE_DIR)" \
  $(subst -I',-isystem ',$(CLINK_CPPFLAGS)) $(TARSTAR_CXXFLAGS)

# R registers routines by casting them all to one type.
RcppExports.o: CXX17FLAGS += -Wno-cast-function-type

ifdef TARSTAR_OBJECTS
# R CMD build and R CMD check install the package afresh, from the sources that
# have just been compiled.
%.o: %.cpp
	cp "$(TARSTAR_OBJECTS)/$@" $@
else
# R's own rules do not know which headers and sources a unit includes.
CXX17FLAGS += -MMD -MP
%.d: ;
-include $(OBJECTS:.o=.d)
endif

endif
