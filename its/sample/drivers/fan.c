int fan_init(void)
{
	return 0;
}
