# Builds FOLDER/ulmus.node from SOURCES. addons.js gives the variables.
OBJECTS := $(SOURCES:%.cpp=$(FOLDER)/%.o)

.PHONY: link
link: $(OBJECTS)
	$(CXX) -shared -s -Wl,--gc-sections -o $(FOLDER)/ulmus.node $^ $(LDLIBS)

$(FOLDER)/%.o: %.cpp
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
