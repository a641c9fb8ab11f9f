mercury = Mercury
venus = Venus
earth = Earth
mars = Mars
jupiter = Jupiter
saturn = Saturn
uranus = Uranus
neptune = Neptune
